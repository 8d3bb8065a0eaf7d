# The system of a public report: https://github.com/algebraic-solving/msolve/issues/310
x
7
x^3-1
