import ctypes
import sys

kit = ctypes.CDLL(sys.argv[1])
kit.add.argtypes = [ctypes.c_int64, ctypes.c_int64]
kit.add.restype = ctypes.c_int64
kit.greet.restype = ctypes.c_void_p
kit.text_kit_free.argtypes = [ctypes.c_void_p]
kit.text_kit_last_panic.restype = ctypes.c_char_p

print(kit.add(2**40, 2))
text = kit.greet("Zoë".encode(), b"Dr")
print(ctypes.string_at(text).decode())
kit.text_kit_free(text)
print(kit.add(2**63 - 1, 1), kit.text_kit_last_panic().decode())
