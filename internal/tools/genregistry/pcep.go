package main

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"strings"
)

// variables names the table of each registry of values. The other registries,
// which are of flags, go to the test that walks them.
var variables = map[string]string{
	"pcep-messages":                       "registeredMessages",
	"no-path-object-ni-field":             "registeredNoPathIssues",
	"metric-object-t-field":               "registeredMetrics",
	"iro-subobject":                       "registeredIROSubobjects",
	"close-object-reason-field":           "registeredCloseReasons",
	"path-key-subobject":                  "registeredPathKeySubobjects",
	"xro-subobject":                       "registeredXROSubobjects",
	"of":                                  "registeredObjectiveFunctions",
	"pcep-tlv-type-indicators":            "registeredTLVs",
	"bu-object-type-field":                "registeredUtilizations",
	"lsp-error-code-tlv-error-code-field": "registeredLSPErrors",
	"pcep-path-setup-types":               "registeredSetupTypes",
	"pcep-sr-ero-nai-types":               "registeredNAITypes",
	"pcep-srv6-ero-nai-types":             "registeredSRv6NAITypes",
	"domain-id-tlv-domain-type":           "registeredDomainTypes",
	"association-type-field":              "registeredAssociationTypes",
	"auto-bandwidth-attributes-sub-tlv":   "registeredAutoBandwidthTLVs",
	"generalized-endpoint-type":           "registeredEndpointTypes",
	"te-path-binding-tlv-bt":              "registeredBindingTypes",
	"bpi-object-status-code-field":        "registeredBGPStatuses",
	"bpi-object-error-code-field":         "registeredBGPErrors",

	"path-setup-type-capability-sub-tlv-type-indicators":  "registeredSetupTypeTLVs",
	"wavelength-restriction-constraint-tlv-action-values": "registeredWavelengthActions",
	"sched-pd-lsp-attribute-tlv-opt-field":                "registeredRepeatOptions",
	"flow-specification-tlv-type-indicators":              "registeredFlowTLVs",
}

// pairs names the two tables of each registry of two levels. The inner one is
// keyed by outer<<8 | inner.
var pairs = map[string][2]string{
	"pcep-objects":        {"registeredClasses", "registeredObjectTypes"},
	"notification-object": {"registeredNotificationTypes", "registeredNotifications"},
	"pcep-error-object":   {"registeredErrorTypes", "registeredErrors"},
}

type registry struct {
	ID         string     `xml:"id,attr"`
	Updated    string     `xml:"updated"`
	Registries []registry `xml:"registry"`
	Records    []record   `xml:"record"`
}

type record struct {
	Value       string `xml:"value"`
	Description string `xml:"description"`
	Meaning     string `xml:"meaning"`
	Type        string `xml:"type"`

	ClassValue       string `xml:"class-value"`
	ClassDescription string `xml:"class-description"`
	TypeValue        string `xml:"type-value"`
	TypeDescription  string `xml:"type-description"`
	ValueValue       string `xml:"value-value"`
	ValueDescription string `xml:"value-description"`

	References []struct {
		Data string `xml:"data,attr"`
	} `xml:"xref"`
}

func (r record) row(value, name string) (row, error) {
	first, last, err := parseRange(value)
	result := row{first: first, last: last, name: cleanName(name)}
	if len(r.References) > 0 {
		result.reference = cleanReference(r.References[0].Data)
	}
	return result, err
}

func parsePCEP(data []byte) ([]file, error) {
	var root registry
	if err := xml.Unmarshal(data, &root); err != nil || root.ID != "pcep" {
		return nil, errors.Join(errors.New("this is not the XML form of IANA's PCEP registry"), err)
	}
	source := "IANA's PCEP registry of " + root.Updated
	values := file{name: "registry_pcep.go", source: source}
	flags := file{name: "registry_flags_test.go", source: source, mapName: "registeredFlags"}
	for _, reg := range root.Registries {
		target, read := &values, readValues
		if _, ok := pairs[reg.ID]; ok {
			read = readPairs
		} else if variables[reg.ID] == "" {
			target = &flags
		}
		tables, err := read(reg)
		if err != nil {
			return nil, fmt.Errorf("registry %s: %w", reg.ID, err)
		}
		target.tables = append(target.tables, tables...)
	}
	return []file{values, flags}, nil
}

func readValues(reg registry) ([]table, error) {
	t := table{name: cmp.Or(variables[reg.ID], reg.ID)}
	for _, rec := range reg.Records {
		r, err := rec.row(rec.Value, cmp.Or(rec.Description, rec.Meaning, rec.Type))
		if err != nil {
			return nil, err
		}
		if strings.HasSuffix(t.name, "TLVs") && r.first == r.last && r.name != "Unassigned" && r.name != "Reserved" {
			r.name = tlvName(r.name)
		}
		t.add(r)
	}
	return []table{t}, nil
}

// tlvName gives every TLV the style that most have: "Order TLV" becomes "ORDER".
func tlvName(name string) string {
	name = strings.ToUpper(strings.ReplaceAll(name, " ", "-"))
	return strings.ReplaceAll(strings.TrimSuffix(name, "-TLV"), "SRV6", "SRv6")
}

func readPairs(reg registry) ([]table, error) {
	outers, inners := table{name: pairs[reg.ID][0]}, table{name: pairs[reg.ID][1]}
	for _, rec := range reg.Records {
		columns := [4]string{rec.TypeValue, rec.TypeDescription, rec.ValueValue, rec.ValueDescription}
		if rec.ClassValue != "" {
			columns = [4]string{rec.ClassValue, rec.ClassDescription, rec.TypeValue, rec.TypeDescription}
		}
		outer, err := rec.row(columns[0], columns[1])
		if err != nil {
			return nil, err
		}
		outers.add(outer)
		if columns[2] == "" {
			continue
		}
		inner, err := rec.row(columns[2], columns[3])
		if err != nil {
			return nil, err
		}
		inner.first, inner.last = outer.first<<8|inner.first, outer.last<<8|inner.last
		inners.add(inner)
	}
	return []table{outers, inners}, nil
}
