"""Whatever a user holds, as arrays and labels. Each kind of input has one reader."""
