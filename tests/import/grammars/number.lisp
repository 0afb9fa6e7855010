;;; Whole numbers, and ranges of them.

(defchartype digit '(satisfies digit-char-p))

;; Digits are added up as they are read.
(defprod number (d)
  (+ (^ (@ digit (setq d (digit-char-p digit)))
        (+ (* 10 (or number 0)) d))))

(defprod range ()
  (^ ((@ number low) (? (% "..") (@ number high)))
     (cons low (or high low))))

(defparser ranges (range (* #\, range)))
