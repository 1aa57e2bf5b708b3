"""A copy in which plain formulas, made from the functions' own code, take the place of each call.

`call_sites` finds the calls and their inputs, and `plan` groups those that can share formulas.
`offers` says which texts each input may come to hold. `compiler` runs a function on symbolic
numbers, once for each choice of text, to get a program.
`block_writer` writes the program into cells, and `layout` keeps where they are. `results` makes the
formula that stands in a call's place, and `selftest` compares the copy with the original.

A call is *live* if its formulas recalculate it. It is *pinned* to an input if it gives a result only
while that input keeps its present value, and #N/A otherwise. A *guard* is a condition that the
formulas need in order to be valid, such as a temperature within the range of a fitted property.
"""
