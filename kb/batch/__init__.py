"""Many queries to one knowledge base, in this process or on workers."""
