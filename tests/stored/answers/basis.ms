# The reduced lex basis has 2 polynomials.
x, y
65521
y^6 + 65507*y^3 + 65519*y + 49,
x + 65520*y^3 + 7
