(defchartype letter '(satisfies alpha-char-p))
(defchartype blank '(member #\Space #\Newline))

(defprod word () (1* letter))
(defprod comment () ("/*" (* (& anything (~ "*/"))) "*/"))
(defchartype anything 'character)

(deflexer lexer (* (/ blank comment "->" "-" word)) ((:tokens word "->" "-")))

(defparser arrow (word (/ "->" "-") !(known-word-p) word))
