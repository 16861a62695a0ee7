; status: 1
ssa 3
