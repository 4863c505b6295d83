"""Tables of rules, as spreadsheets save them: `.csv` and `.tsv`."""
