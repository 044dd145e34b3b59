# Objective value = 0
chairs 6.9999999
shelves 8
