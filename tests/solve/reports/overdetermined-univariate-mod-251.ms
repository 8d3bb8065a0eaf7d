# The system of a public report: https://github.com/algebraic-solving/msolve/issues/72
x
251
-68*x^2+34*x-107,
104*x^2+122*x+72
