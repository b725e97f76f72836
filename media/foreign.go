package media

import "github.com/verbose-go/hypermedia/transition"

func foreignFormats() []Format { return nil }

func foreignEncodings() []transition.Encoding { return nil }
