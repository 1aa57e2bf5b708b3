"""EPANET's input files, as EPANET 2.2 takes them at time zero.

`importing` goes from `files` and `text` through `model` and `time_zero` to `tables`, which `book` lays
out. `exporting` goes back, through `input_file` and `input_links`.
"""
