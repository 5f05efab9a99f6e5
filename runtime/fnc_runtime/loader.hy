"The run-time system of the report: load an evaluator, then run it on each source."

(import argparse [ArgumentParser]
        os
        sys
        time [perf-counter]
        fnc-runtime.command [add-debug-option add-run-options guarded run-sources]
        fnc-runtime.decoding [read-source]
        fnc-runtime.evaluator [Evaluator]
        fnc-runtime.program [load-program])

(defn load-evaluator [path]
  "The evaluator that the constructor wrote to this file."
  (Evaluator (load-program (. (read-source path) text) (os.path.basename path))))

(defn evaluator-path [directory name]
  "NAME or NAME.hy beside run_eval.hy, unless it is a path to a file elsewhere."
  (setv file (if (.endswith name ".hy") name (+ name ".hy")))
  (if (os.path.dirname file) file (os.path.join directory file)))

(defn main [script latest]
  "What run_eval.hy does. `latest` names the evaluator built last in the script's directory."
  (setv parser (ArgumentParser :prog "hy run_eval.hy"
                               :description "Run a generated evaluator on each source."
                               :epilog "example: hy run_eval.hy source.txt --decorated"))
  (add-run-options parser)
  (.add-argument parser "--evaluator" :metavar "NAME" :default latest
                 :help "the evaluator to run, if not the one built last")
  (add-debug-option parser)
  (setv options (.parse-intermixed-args parser))
  (defn job []
    (setv began (perf-counter)
          directory (os.path.dirname (os.path.realpath script))
          evaluator (load-evaluator (evaluator-path directory options.evaluator)))
    (run-sources evaluator options (- (perf-counter) began)))
  (sys.exit (guarded job options.debug)))
