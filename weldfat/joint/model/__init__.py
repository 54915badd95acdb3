"""What the user's own finite-element model gives a case: its seams, and their stress."""
