"""What a measured profile gives a joint."""
