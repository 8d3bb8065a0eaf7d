# The system of a public report: https://github.com/oscar-system/Oscar.jl/issues/1743
x,y
0
x+1267650600228229401496703205376,
y+1267650600228229401496703205376
