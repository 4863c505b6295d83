"""Names, numbers and sentences as text."""
