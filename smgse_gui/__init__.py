"""The SMGSE window. It holds no mathematics: every answer comes from `smgse_engine`."""
