"""Files. `table.py` lists the formats; `reading.py` and `writing.py` move the bytes."""
