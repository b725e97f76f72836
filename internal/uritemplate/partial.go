package uritemplate

import "strings"

// Partial fills the variables that have a value, null included, and returns a template of the rest.
// transition.URITemplate states what that promises.
func (t *Template) Partial(values Values) (string, error) {
	var out strings.Builder
	for _, p := range t.parts {
		if p.variables == nil {
			out.WriteString(p.source)
			continue
		}
		runs, err := t.runs(p, values, out.Len())
		if err != nil {
			return "", err
		}
		p.writeRuns(&out, runs)
	}
	return out.String(), nil
}

// run is the expansion of one variable, or a list of neighbours that are left open.
type run struct {
	text string
	open bool
}

func (t *Template) runs(p part, values Values, used int) ([]run, error) {
	var runs, last []run
	for _, v := range p.variables {
		value, into := values(v.Name).Node(), &runs
		if value.Exists() {
			expanded, defined, err := t.expand(v, value, used)
			if err != nil {
				return nil, err
			}
			if used += len(expanded); defined {
				runs = append(runs, run{text: expanded})
			}
			continue
		}
		if p.operator == '?' {
			into = &last // only a filled variable can be sure to give the "?"
		}
		if n := len(*into); n > 0 && (*into)[n-1].open {
			(*into)[n-1].text += "," + v.source
		} else {
			*into = append(*into, run{v.source, true})
		}
	}
	return append(runs, last...), nil
}

func (p part) writeRuns(out *strings.Builder, runs []run) {
	s := styleOf(p.operator)
	for i, r := range runs {
		delimiter, operator := s.first, strings.Trim(string(p.operator), "\x00")
		if i > 0 {
			delimiter = s.separator
			operator = strings.NewReplacer("?", "&", "#", "+").Replace(operator)
		}
		if r.open && p.operator == '#' && i == 0 && len(runs) > 1 {
			out.WriteByte('#')
			operator = "+"
		}
		if !r.open {
			out.WriteString(delimiter + r.text)
			continue
		}
		if delimiter == "," {
			out.WriteByte(',')
		}
		out.WriteString("{" + operator + r.text + "}")
	}
}
