group: Hashing
categories:
  hash: { about: "A hash bucket for each word, in as many columns as the longest entry has words.", kernel: hashWords, yields: ordlexclude }
  hsh2: { like: hash, about: One hash bucket for the whole entry., params: { space: "", excludedCharacters: [] } }
  hs10: { about: The bits of one hash bucket for the whole entry., kernel: hashBits, yields: boolexclude }
