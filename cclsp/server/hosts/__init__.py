"""Private. Where the server runs, a process or a Pyodide worker, and how each schedules jobs."""
