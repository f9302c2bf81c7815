cairn_layer(text lines.c names.c number.c values.c)
