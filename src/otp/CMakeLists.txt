cairn_layer(otp challenge.c dictionary.c response.c words.c)
