fjcheck_unit_tests(Infer CoreText Infer)
