"""What translated routines call at run time."""
