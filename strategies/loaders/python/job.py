"""What this process is to run. job.ts writes it to a file, and names that in a variable."""

import json
import os
from pathlib import Path

JOB = json.loads(Path(os.environ["MANDELBENCH_JOB"]).read_text("utf-8"))
FILE = Path(JOB["file"])
CALL = JOB.get("call")  # None, for a file that has our entry point


def text_to_run() -> str:
    return JOB.get("text") or FILE.read_text("utf-8-sig", "replace")
