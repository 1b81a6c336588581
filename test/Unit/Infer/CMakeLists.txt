fjcheck_unit_tests(Infer Infer)
