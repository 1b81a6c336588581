fjcheck_unit_tests(Calculus Embed)
