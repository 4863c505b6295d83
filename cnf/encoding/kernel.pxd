cpdef list denials_of(query, variables, check=*)
