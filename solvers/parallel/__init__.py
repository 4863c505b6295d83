"""Spreads work over any `concurrent.futures.Executor`.

The interface has no way to send data once to each worker, or to stop a running task. A *channel*
adds those two for one kind of executor. `dispatcher.py` gives the channels one interface.
"""
