"""What commands are built from: their declaration, their context, and the parts of a result."""
