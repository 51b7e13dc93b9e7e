"""What runs inside Pyodide. The build copies `numba.py` to where `import numba` finds it."""
