"""The keywords for graphics, sound and game controls. They load `sdl`, which does the work, only when they need it."""
