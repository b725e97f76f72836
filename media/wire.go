package media

import "github.com/verbose-go/hypermedia/transition"

func wireEncodings() []transition.Encoding { return nil }

func wireTypes() []transition.Type { return nil }

func wireCodecs() []Codec { return nil }
