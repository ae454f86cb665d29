"""What Jupyter starts: `python -m quintet.jupyter [OPTION ...] CONNECTION_FILE`, with the command line's options."""

import gc
import sys

from ipykernel.kernelapp import IPKernelApp

from quintet.cli import OBJECTS_PER_COLLECTION
from quintet.jupyter.kernel import QuintetKernel
from quintet.options import parse_options


def main() -> None:
    options = parse_options(sys.argv[1:])
    if not options.words:
        sys.exit("quintet: Jupyter starts this kernel; register it with quintet --install-kernel")
    gc.set_threshold(OBJECTS_PER_COLLECTION)
    # `ignore_cwd` keeps Python files beside the notebook from being imported in place of a library.
    application = IPKernelApp.instance(kernel_class=QuintetKernel, ignore_cwd=True)
    application.initialize(["-f", options.words[0]])
    application.kernel.open_workspace(options)
    application.start()


main()
