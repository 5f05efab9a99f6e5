"""The special forms, and the places where Hy or Python would do otherwise than Lisp."""

import pytest

from tests.lisp.engines import ENGINES, outcomes, table

HEADER = """
(import math  os.path  fractions [Fraction :as ratio]  builtins :as py)
(defvar log)
(defvar level 1)
(setq twice-level (* 2 level))
(defun note (x) (push x log) x)
(defun noted (value) (list value (reverse log)))
(defun level () level)
(defun options (a &optional (b (1+ a)) c &rest more) (list a b c more))
(defun depth (n) (if (zerop n) 0 (1+ (depth (1- n)))))
(defun escape (x) (throw 'out x))
(defun last (list) 'ours)
(defun unless (a b) (list a b))
(defun append (a b) 'ours)
(defmacro swap (a b) (let ((old (gensym))) `(let ((,old ,a)) (setq ,a ,b ,b ,old))))
(defmacro while (test . body) `(do () ((not ,test)) ,@body))
(defmacro defconstant (name value) `(progn (defun ,name () ,value)))
(defconstant answer 42)
(defrecord point x y)
(defrecord pixel x y)
"""

BINDING = r"""
(let ((x 1)) (let ((x 2) (y x)) (list x y)))  => (2 1)
(let ((x 1)) (let* ((x 2) (y x)) (list x y)))  => (2 2)
(let (a (b) (c 3)) (list a b c))  => (nil nil 3)
(let ((x 1)) (let ((x (1+ x))) (setq x 5)) x)  => 1
(let (a b) (list (setq a 1 b (1+ a)) a b))  => (2 1 2)
(let ((s '(b))) (list (push 'a s) (pop s) (pop s) (pop s) s))  => ((a b) a b nil nil)
(let ((level 5)) (list level (level) twice-level))  => (5 1 2)
(progn (setq level 7) (level))  => 7
(list (options 1) (options 1 nil 3 4 5))  => ((1 2 nil nil) (1 nil 3 (4 5)))
((lambda (a . rest) (cons rest a)) 1 2 3)  => ((2 3) . 1)
(let* ((n 0) (up (lambda () (setq n (1+ n))))) (funcall up) (funcall up) n)  => 2
(let ((list '(1)) (car 2)) (list (car list) car))  => (1 2)
(list (last '(1)) (unless 1 2) `(,@'(1) 2))  => (ours (1 2) (1 2))
(progn (declare (fixnum n)) (comment any (thing)))  => nil
(depth 20000)  => 20000
"""

CHOICE = r"""
(list (if 0 1 2) (if "" 1 2) (if 0.0 1 2) (if () 1 2) (if False 1 2) (if (py.list) 1 2))
  => (1 1 1 2 2 1)
(list (if nil 1) (if nil 1 2 3) (when 0 1 2) (when nil 1))  => (nil 3 2 nil)
(list (and) (and 0) (and 1 nil 2) (and 0 "") (or) (or nil 0 1) (or False nil))
  => (t 0 nil "" nil 0 nil)
(noted (or (note nil) (note 0) (note 1)))  => (0 (nil 0))
(list (cond) (cond (nil 1)) (cond (0)) (cond (nil) (t 1 2)))  => (nil nil 0 2)
(mapcar (lambda (k) (caseq k (1 'one) ((a "s") 'set) (nil 'no) (t 'rest))) '(1 1.0 t a "s" nil))
  => (one rest rest set set no)
(noted (selectq (note 3) (1 'a) (2 'b)))  => (nil (3))
(noted (list (progn) (prog1 (note 1) (note 2)) (prog2 (note 3) (note 4) (note 5))))
  => ((nil 1 4) (1 2 3 4 5))
"""

LOOPS = r"""
(prog (a) (setq a 1))  => nil
(prog ((n 3) l) top (if (zerop n) (return l)) (push n l) (setq n (1- n)) (go top))  => (1 2 3)
(noted (prog () (prog () (go 10) (note 1)) (note 2) 10 (note 3)))  => (nil (3))
(prog () (mapc (lambda (x) (if (evenp x) (return x))) '(1 2 4)))  => 2
(do ((a 0 b) (b 1 (+ a b)) (n 0 (1+ n))) ((= n 10) a))  => 55
(noted (do ((i 0 (1+ i)) (k 5)) ((= i 2)) (note k)))  => (nil (5 5))
(noted (do i 0 (1+ i) (= i 3) (note i)))  => (nil (0 1 2))
(noted (do ((i 7)) nil (note i)))  => (nil (7))
(noted (do ((i 0 (1+ i))) ((= i 3)) (if (oddp i) (go skip)) (note i) skip))  => (nil (0 2))
(noted (dolist (x '(1 2 3)) (if (evenp x) (go skip)) (note x) skip))  => (nil (1 3))
(dolist (x '(1 2 3) 'none) again (if (evenp x) (return x)))  => 2
(list (dolist (x '(1) x)) (dotimes (i 3 i) nil) (dotimes (i -1 'none) (error)))  => (nil 3 none)
(prog () (note (dotimes (i 1 (list (return 'inner))))) (return log))  => (inner)
(dotimes (i 3) (dotimes (j 3) (return)) (if (= i 1) (return i)))  => 1
(let (fs) (dotimes (i 3) (push (lambda () i) fs)) (mapcar #'funcall fs))  => (2 1 0)
(let (fs) (do ((i 0 (1+ i))) ((= i 2)) (let ((j i)) (push (lambda () (cons i j)) fs)))
  (mapcar #'funcall fs))  => ((2 . 1) (2 . 0))
(funcall (prog () (return (lambda () (return 1)))))
  => error: go or return after its prog has ended
(dolist (x 5))  => error: 5 is not a list
"""

EXITS = r"""
(list (catch 'out 1 2) (catch 'out (escape 3) 4))  => (2 3)
(catch 'out (list (catch 'other (escape 1))))  => 1
(list (catch (list (throw 1 done)) done) (catch (list (throw 2))))  => (1 2)
(let ((tag 'k) (x 5)) (list (catch tag x) (*catch tag (*throw tag x))))  => (5 5)
(list (catch 'out math.inf) (catch 'out (throw 'out None)))  => (inf nil)
(escape 1)  => error: no catch for the tag out
(catch 'out (error "no good:" "x" '(1)))  => error: no good: "x" (1)
"""

# Each has an argument for which Python needs a statement.
ORDER = r"""
(noted (list (note 1) (let ((x (note 2))) x) (note 3)))  => ((1 2 3) (1 2 3))
(let ((x 1)) (list x (progn (setq x 2) x) x))  => (1 2 2)
(let ((x 1)) (+ x (dotimes (i 1 10) (setq x 100)) x))  => 111
(let ((x 1)) (setq x (or (null x) (progn (note x) x))))  => 1
(or (catch 'out (escape 0)) 1)  => 0
(let ((x (or (when (null level) (note 1) 'a) 'b))) x)  => b
(let ((x (or (when (null level) (lambda () (note 1) 2)) 'b))) x)  => b
(cadr (noted (list (note 1) (when (note 2) (lambda () (note 3) 4)))))  => (1 2)
(noted (point-y (make-point (note 1) (progn (note 2) 3))))  => (3 (1 2))
"""

QUOTING = r"""
'(10. +5 -.5 1e3 1+ - /1 |a b| a/ b Ab |12| // "a\tb" nil () t)
  => (10 5 -0.5 1000.0 1+ - /1 |a b| |a b| Ab /12 // "a\tb" nil nil t)
'((a . b) (a . (b . (c))) (a . nil) (a b . c) a.b 'a #'b)
  => ((a . b) (a b c) (a) (a b . c) a.b (quote a) (function b))
'(inf NaN Inf 1j 0x1F 1_000 None True :key &s.x [ {} ... ~x é)
  => (inf NaN Inf 1j 0x1F 1_000 None True :key &s.x [ {} ... ~x é)
(let ((x 1) (l '(2 3))) `(x ,x ,@l (,@l . ,x) ,@nil end))  => (x 1 2 3 (2 3 . 1) end)
(let ((f (lambda () '(a)))) (eq (funcall f) (funcall f)))  => t
(let ((old 1) (temporary 2)) (swap old temporary) (list old temporary))  => (2 1)
(let ((n 0)) (while (< n (answer)) (setq n (+ n 5))) n)  => 45
"""

RECORDS_AND_PYTHON = r"""
(let ((p (make-point 1 2))) (list (set-point-x p 5) (point-x p) (point-y p) p))
  => (5 5 2 #<point>)
(mapcar #'point-p (list (make-point 1 2) (make-pixel 1 2) nil))  => (t nil nil)
(equal (make-point 1 2) (make-point 1 2))  => nil
(list (math.gcd 12 18) (os.path.basename "a/b") (py.int "ff" :base 16))  => (6 "b" 255)
(let ((r (ratio 6 4))) (list r.numerator (.limit-denominator r 1) (r.as-integer-ratio)))
  => (3 Fraction(1, 1) (3, 2))
(list (.isdigit "a") (null (.isdigit "a")) (to-list (.split "a b")))  => (nil t ("a" "b"))
(py.sorted '(3 1 2) :key (lambda (x) (- x)))  => [3, 2, 1]
"""

TABLES = {
    "binding": table(BINDING),
    "choice": table(CHOICE),
    "loops": table(LOOPS),
    "exits": table(EXITS),
    "order": table(ORDER),
    "quoting": table(QUOTING),
    "records and Python": table(RECORDS_AND_PYTHON),
}


@pytest.fixture(scope="module", params=ENGINES)
def found(request):
    return outcomes(request.param, [form for rows in TABLES.values() for form in rows], HEADER)


@pytest.mark.parametrize("subject", TABLES)
def test_each_form_has_its_value(found, subject):
    assert {form: found[form] for form in TABLES[subject]} == TABLES[subject]
