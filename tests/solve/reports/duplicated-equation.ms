# The system of a public report: https://github.com/sympy/sympy/issues/14645
x,y
0
x*y-x-y,
x*y-x-y
