; status: 1
ssa 2
