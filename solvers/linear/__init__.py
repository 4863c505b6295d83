from solvers.linear.farkas import Certificate, Inequality, certificate

__all__ = ["Certificate", "Inequality", "certificate"]
