"""The commands that only make sense in a session, such as those that change it."""
