"""The reader for tables, as spreadsheets and data frames save them."""
