# The system of a public report: https://github.com/algebraic-solving/msolve/issues/178
x,y
0
-y^3+x^2-140*x*y+4900*y^2,
1427247692705959881058285969449495136382746624*y-1
