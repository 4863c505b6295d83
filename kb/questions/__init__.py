"""Questions beyond entailment. Each is a module of functions over an `Oracle`."""
