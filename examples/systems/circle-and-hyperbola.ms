# A bare list of equations is a system over the rationals.
x² + y² = 4
x·y = 1
