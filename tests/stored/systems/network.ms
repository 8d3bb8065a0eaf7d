x, y
7
ifzero(x, y, 1/x), x*y - 3
