"""The `.kb` format: sentences as people write them in a text file."""
