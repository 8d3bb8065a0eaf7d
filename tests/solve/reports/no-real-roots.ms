# The system of a public report: https://github.com/oscar-system/Oscar.jl/issues/1040
x
0
x^2+1
