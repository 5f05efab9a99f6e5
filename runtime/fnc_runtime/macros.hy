"The macros that let generated Hy read like the report's MacLisp."

(import hy.models [Expression Sequence Symbol])

(defn headed? [form name]
  (and (isinstance form Expression) form
       (isinstance (get form 0) Symbol) (= (str (get form 0)) name)))

(defn open-code [form]
  "`(caddr tree)` as `tree.cdr.cdr.car`, as MacLisp's compiler did. A node's shape is known."
  (when (isinstance form Symbol)
    (return (when (in (str form) #("tree" "son")) form)))
  (when (and (isinstance form Expression) (= (len form) 2) (isinstance (get form 0) Symbol))
    (setv name (str (get form 0)))
    (when (and (> (len name) 2) (= (get name 0) "c") (= (get name -1) "r")
               (not (.strip (cut name 1 -1) "ad"))
               (setx cell (open-code (get form 1))))
      `(. ~cell ~@(gfor letter (reversed (cut name 1 -1)) (Symbol f"c{letter}r"))))))

(defn hoist [form owner constants]
  "The form, with each quoted symbol and `(constant …)` replaced by a variable."
  (setv changed
    (cond
      (not (isinstance form Sequence))
        (return form)
      (headed? form "quote")
        (do
          ;; Hy reads `&s.table` as a field access.
          (setv quoted (get form 1)
                name (if (isinstance quoted Symbol) (str quoted) (.join "." (cut quoted 1 None)))
                variable (Symbol (+ "_symbol_" (.hex (.encode name))))
                (get constants variable) `(intern ~name))
          variable)
      (headed? form "constant")
        (do
          (setv value (hoist (get form 1) owner constants)
                variable (Symbol f"_constant_{(len constants)}_{(hy.mangle owner)}")
                (get constants variable) value)
          variable)
      True
        (or (open-code form)
            ((type form) (lfor part form (hoist part owner constants))))))
  (hy.models.Object.replace changed form))

(defmacro defun [name parameters #* body]
  "Define a function in which `'x` is the interned Lisp symbol x, looked up once."
  (setv constants {}
        [parameters #* body] (lfor form [(hy.models.List parameters) #* body]
                               (hoist form name constants)))
  `(do
     (setv ~@(gfor pair (.items constants) part pair part))
     (defn ~name ~parameters ~@body)))

(defmacro true? [form]
  "Lisp's truth: 0 and the empty string are true."
  `(is-not None ~form False))

(defmacro caseq [key #* clauses]
  "`(caseq n (1 …) (2 …) (t …))` on integers, by halving: `cond` would try each in turn."
  (setv [#* cases [_ otherwise]] clauses)
  (defn search [cases low high]
    (cond
      (not cases)
        otherwise
      (> (len cases) 1)
        (let [middle (// (len cases) 2)
              pivot (int (get cases middle 0))]
          `(if (< ~key ~pivot)
               ~(search (cut cases middle) low (- pivot 1))
               ~(search (cut cases middle None) pivot high)))
      (= low high)
        (get cases 0 1)
      True
        `(if (= ~key ~(get cases 0 0)) ~(get cases 0 1) ~otherwise)))
  (search (sorted cases :key (fn [case] (int (get case 0)))) -Inf Inf))
