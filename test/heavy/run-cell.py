"""Runs the code on stdin in a Jupyter kernel, and prints the cell's output messages as JSON."""
import json
import sys

from jupyter_client.manager import start_new_kernel

manager, client = start_new_kernel(kernel_name=sys.argv[1], stdout=sys.stderr)
messages = []
try:
    reply = client.execute_interactive(
        sys.stdin.read(), timeout=90,
        output_hook=lambda message: messages.append({"type": message["msg_type"], **message["content"]}))
    print(json.dumps({"status": reply["content"]["status"], "messages": messages}))
finally:
    manager.shutdown_kernel(now=True)
