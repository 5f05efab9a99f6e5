"""A machine for the 32-bit intermediate code of Pascal-P5.

The command line is its only public interface. `reader` reads the code, `translate` turns each
routine into a Python function, `library` is what those functions call, and `machine` runs them.
"""
