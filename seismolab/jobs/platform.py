"""What this Python has. In a browser it can start no thread and no process."""

import sys

HAS_THREADS = sys.platform != "emscripten"
"""Without them, a batch runs its jobs one at a time, and a page's work shares the event loop."""
HAS_PROCESSES = sys.platform != "emscripten"
"""Without them there is no OpenSees, and nothing protects the kit from a user's own job."""
