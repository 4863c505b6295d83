"""The model of least cost, where each of some literals costs its weight when it is true."""
