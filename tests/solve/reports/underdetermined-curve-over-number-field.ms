# The system of a public report: https://github.com/oscar-system/Oscar.jl/issues/3773
x1,x2,x3,x4,x5
0
x3*x5^8-x3^3+x4^2-x3,
x1^8+1,
-x1^6+x1^4-x1^2+x2^2
