"""Reading and writing files: one module a format, and one gate that cleans and reports."""
