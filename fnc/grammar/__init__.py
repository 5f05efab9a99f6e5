"""Reading `.ag` files into an immutable model, and completing it."""
