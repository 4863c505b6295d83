cpdef list negation_assumptions(query, variables, check=*)
