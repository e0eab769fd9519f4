# What `buf breaking` holds against the released schemas.
version: v2
modules:
  - path: src/main/protobuf
breaking:
  # WIRE allows renaming. The public names are those of the events, which japicmp guards.
  use: [WIRE, FILE_NO_DELETE]
