"""A measured contour of a bead, from raw points to its toes. Points are x + iy, in mm."""
