"""The built-in functions at their edges. The manual's examples are run by test_reference_page."""

import pytest

from tests.lisp.engines import ENGINES, outcomes, table

pytestmark = pytest.mark.core

LISTS = r"""
(list (list) (list* 1) (list* 1 2) (list* 1 2 '(3)) (ncons nil))  => (nil 1 (1 . 2) (1 2 3) (nil))
(list (car nil) (cdr nil) (cadddr '(1)) (cdadr '(1 (2 3))) (caar '((1))))  => (nil nil nil (3) 1)
(let ((x 5)) (car x))  => error: 5 is not a list
(cdr 'a)  => error: a is not a list
(rplaca nil 1)  => error: nil is not a cons
(list (append) (append nil 1) (append '(1) nil '(2) 3))  => (nil 1 (1 2 . 3))
(let* ((a (list 1)) (b (list 2)) (c (append a b))) (list (eq c a) (eq (cdr c) b)))  => (nil t)
(let ((a (list 1))) (nconc nil a nil (list 2) (list 3)) a)  => (1 2 3)
(let ((a (list 1 2 3))) (list (nreverse a) a))  => ((3 2 1) (1))
(list (length nil) (last nil) (last '(1 2 . 3)) (nth 2 '(a)) (nthcdr 0 '(a)))
  => (0 nil (2 . 3) nil (a))
(length '(1 . 2))  => error: 2 is not a list
(nth -1 '(a))  => error: -1 is not a position in a list
(list (member '(1) '(0 (1) 2)) (memq (list 1) '((1))) (member 1 '(1.0 t)) (memq nil '(1 nil)))
  => (((1) 2) nil nil (nil))
(list (assq 'b '(nil (b . 1) (b . 2))) (assoc "k" '((k) ("k"))) (assq 1 '((t) (1.0))))
  => ((b . 1) ("k") nil)
(list (delete 1 (list 1 2 1 1) 2) (delq 'a (list 'a)) (delq (list 1) (list (list 1))))
  => ((2 1) nil ((1)))
(let ((a '(x (y x) . x))) (list (subst 1 'x a) (subst 1 '(y x) a) (eq a (subst nil nil a))))
  => ((1 (y 1) . 1) (x 1 . x) nil)
(sort (list '(2 a) '(1 b) '(2 c) '(1 d) '(0 e)) (lambda (x y) (and (< (car x) (car y)) 0)))
  => ((0 e) (1 b) (1 d) (2 a) (2 c))
(list (mapcar '+ '(1 2 3) '(10 20)) (mapc #'1+ '(1)) (mapcan (lambda (x) (and x (list x x)))
  '(1 nil 2)))  => ((11 22) (1) (1 1 2 2))
(list (apply #'list 1 2 '(3)) (apply (car '(max)) '(1 2)) (funcall '(lambda (x) (* x x)) 3))
  => ((1 2 3) 2 9)
(funcall (car '(nothing)))  => error: nothing is not a function
(mapcar (lambda (x) (list (atom x) (consp x) (listp x) (symbolp x) (numberp x))) '(nil t (1) 0))
  => ((t nil t t nil) (t nil nil t nil) (nil t t nil nil) (t nil nil nil t))
(list (equal 1 1.0) (equal t 1) (equal nil 0) (eq nil False) (equal "a" 'a) (eq 1000 (* 10 100)))
  => (nil nil nil t nil t)
(let ((a (list 1 2))) (rplacd (cdr a) a) a)  => (1 2 . ...)
"""

NUMBERS = r"""
(list (+) (*) (+ 4) (- 4) (difference 4) (- 10 1 2) (times 2 3 0.5) (// 100 5 3))
  => (0 1 4 -4 4 7 3.0 6)
(mapcar #'quotient '(7 -7 7 -7 0 7.0) '(2 2 -2 -2 -2 2))  => (3 -3 -3 3 0 3.5)
(mapcar #'\ '(7 -7 7 -7 -7.5) '(2 2 -2 -2 2))  => (1 -1 1 -1 -1.5)
(quotient (1+ (expt 10 30)) -10)  => -100000000000000000000000000000
(// 1 0)  => error: division by zero
(remainder 1.0 0.0)  => error: division by zero
(remainder 7 'a)  => error: a is not a number
(max 1 nil)  => error: nil is not a number
(sqrt "4")  => error: "4" is not a number
(evenp 1.5)  => error: 1.5 is not an integer
(list (expt 2 -1) (expt -1 -3) (expt 2.0 -1) (expt 4 0.5) (expt 0 0))  => (0 -1 0.5 2.0 1)
(expt -8 0.5)  => error: a negative number has no fractional power
(list (fix 2.7) (fix -2.7) (float 3) (sqrt 9) (abs -2.5) (minus 0) (max 1) (min 3 1 2))
  => (2 -3 3.0 3.0 2.5 0 1 1)
(list (< 1 2 3) (< 1 3 2) (>= 2 2 1) (= 1 1.0) (greaterp 2 2) (<= 1))  => (t nil t t nil t)
(let (log) (list (< 2 1 (progn (push 3 log) 3)) log))  => (nil (3))
(list (zerop 0.0) (plusp 0) (minusp -1) (oddp -3) (evenp -3) (fixp t) (fixp 1.0) (floatp 1.0))
  => (t nil t t nil nil nil t)
(list (logand -1 6) (logxor 5 1) (lsh 1 65) (lsh -8 -1))  => (6 4 36893488147419103232 -4)
(list 1e22 1e-7 (+ 0.1 0.2) (- 0.0))  => (1.0e+22 1.0e-07 0.30000000000000004 -0.0)
"""

TEXT = r"""
(list (intern "nil") (intern "t") (eq (intern "a") 'a) (intern 12) (intern ""))
  => (nil t t /12 ||)
(let ((g (gensym))) (list g (gensym "L") (eq g (intern g)) (symbolp g)))  => (g0001 L0002 nil t)
(list (putprop 'k 0 'p) (get 'k 'p) (remprop 'k 'p) (get 'k 'p) (remprop 'k 'p))
  => (0 0 (0) nil nil)
(list (explode '(a "b")) (explodec '(a "b")) (explodec -12))
  => ((/( a | | /" b /" /)) (/( a | | b /)) (- /1 /2))
(list (implode '(a /1 98)) (implode '(/1)) (readlist '(/1 /2)) (readlist (explode '(a . "b"))))
  => (a1b /1 12 (a . "b"))
(list (flatten '((a nil (b . 1)) () "c")) (flatten nil) (flatten 0))  => ((a b 1 "c") nil (0))
(list (catenate) (catenate 'a "b" 1 2.5 nil) (to-string '|a b|))  => ("" "ab12.5nil" "a b")
(list (substr "abc" 2) (substr 'abc 1 2) (substr "abc" 3 5) (substr "abc" 9) (stringlength "é日"))
  => ("bc" "ab" "c" "" 2)
(substr "abc" 0)  => error: 0 is not a position in a string, which counts from 1
(list (alphalessp 'a "b") (alphalessp 'a 'a) (alphalessp 'Z 'a) (string-search "" "a"))
  => (t nil t 1)
(mapcar #'to-number '("007" "-1." /1.5 "1e2" 3))  => (7 -1 1.5 100.0 3)
(to-number "inf")  => error: "inf" is not the text of a number
"""

TABLES = r"""
(let* ((a (table-put (table) 'k 1)) (b (table-put a 'k nil)))
  (list (table-get a 'k) (table-get b 'k 'none) (table-count b) (table-keys (table))))
  => (1 nil 1 nil)
(let ((m (table-put (table-put (table) 1 'int) (list 'a "b") 'list)))
  (mapcar (lambda (k) (table-get m k)) '(1 1.0 t "1" (a "b") (a b))))
  => (int nil nil nil list nil)
(table-get nil 'k)  => error: nil is not a table
"""

SUBJECTS = {
    "lists": table(LISTS),
    "numbers": table(NUMBERS),
    "text": table(TEXT),
    "tables": table(TABLES),
}


@pytest.fixture(scope="module", params=ENGINES)
def found(request):
    return outcomes(request.param, [form for rows in SUBJECTS.values() for form in rows])


@pytest.mark.parametrize("subject", SUBJECTS)
def test_each_call_has_its_value(found, subject):
    assert {form: found[form] for form in SUBJECTS[subject]} == SUBJECTS[subject]
