# The system of a public report: https://github.com/oscar-system/Oscar.jl/issues/5741
x,y,z
0
x^2-x,
y-2,
z-3
