"""The MacLisp subset: from forms as read to checked, macro-free expressions."""
