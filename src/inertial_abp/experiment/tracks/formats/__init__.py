"""A file of any format → a `Table`. Nothing here knows which program tracked the particles."""
