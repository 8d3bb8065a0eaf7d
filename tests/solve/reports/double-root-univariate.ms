# The system of a public report: https://github.com/JuliaHomotopyContinuation/HomotopyContinuation.jl/issues/614
x
0
x^2-4*x+4
