import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.icsweb.field import Tablet, string_of
from tests.icsweb.office.pages import FORMS, INCIDENTS, tree

LOG = "/admin/radio/transmission/"


def about(response):
    return tree(response).xpath("//*[@class='field-says']/bdi/text()")


def queries(client, page):
    with CaptureQueriesContext(connection) as made:
        assert client.get(page).status_code == 200
    return [each["sql"] for each in made]


def test_no_page_asks_more_as_the_record_grows(admin_client, incident, other_incident, tablet):
    first = tablet.begin("213", {"message": "Go"})
    tablet.push(first, {"id": "broken"})
    tablet.hear(string_of(first, {"message": "Go"}))
    pages = [
        *(FORMS, f"{FORMS}?q=Go", f"{FORMS}?incident__id__exact={incident.pk}&form=213"),
        *(
            LOG,
            "/admin/records/setaside/",
            "/admin/incidents/member/",
            "/admin/incidents/joincode/",
        ),
        *("/admin/", INCIDENTS, f"{FORMS}{incident.forms.get().pk}/change/"),
    ]
    # The first visit fills Django's cache of content types.
    admin_client.get(pages[-1])
    before = [len(queries(admin_client, page)) for page in pages]
    for number in range(2, 5):
        another = Tablet(incident, f"Crew {number}")
        another.push(another.begin("213", {"message": "Go"}), {"id": f"broken {number}"})
        another.hear(f"213{{26~Go {number}}}")
        tablet.push({**tablet.revise(first, {"message": f"Go {number}"}), "number": number})
    assert [len(queries(admin_client, page)) for page in pages] == before
    assert max(before[:5]) <= 6


def test_the_long_lists_count_nothing_sort_by_id_alone_and_load_no_values(admin_client, tablet):
    tablet.hear("213{26~Go}")
    for page in (FORMS, f"{FORMS}?o=4&all=&_facets=1&q=Go", LOG):
        asked = [
            sql for sql in queries(admin_client, page) if re.search('"records_form"|"radio_', sql)
        ]
        assert len(asked) == 2
        for sql in asked:
            assert "COUNT(" not in sql
            assert re.search(r'ORDER BY (1|"\w+"."id") DESC( LIMIT 51)?$', sql)
            assert not re.search(r'", "\w+"\."(values|conflicts|cells|text)"(,| FROM)', sql)


def test_older_pages_keep_the_filter_and_miss_nothing_while_forms_come(admin_client, tablet):
    tablet.push(tablet.begin("214", {"name": "A log"}))
    tablet.push(*(tablet.begin("213", {"subject": str(each)}) for each in range(52)))
    newest = admin_client.get(f"{FORMS}?form=213")
    tablet.push(tablet.begin("213", {"subject": "Meanwhile"}))
    [link] = tree(newest).xpath("//a[. = 'Older']/@href")
    older = admin_client.get(FORMS + link)
    assert about(newest) + about(older) == [str(each) for each in reversed(range(52))]
    starts = tree(older).xpath("//*[@id='changelist-filter']//@href | //*[@id='toolbar']//@name")
    assert "form" in starts
    assert not [each for each in starts if "id__lt" in each]
    assert tree(older).xpath("//a[. = 'Newest']/@href") == ["?form=213"]


def test_search_and_marks_find_their_forms(admin_client, incident, tablet, desk):
    dike = tablet.begin("213", {"subject": "Dike", "message": 'Évacuez 100% of "Mill Road"'})
    log = {"activities/1/activity": "Sandbags", "activities/2/activity": "Road message"}
    tablet.push(dike, tablet.begin("213", {"subject": "Void", "void": "Twice", "date": "soon"}))
    desk.push(desk.edit(desk.forms()[0], {"reply": "Yes"}), desk.begin("214", log))
    tablet.push(tablet.revise(dike, {"reply": "No"}))
    desk.hear("213{26~Heard}")
    reference = incident.forms.get(uuid=dike["form_id"]).reference.lower()
    wanted = {
        "q=road": ["Sandbags", "Dike"],
        "q=road évacuez": ["Dike"],
        'q="mill road"': ["Dike"],
        'q="road mill"': [],
        "q=%25": ["Dike"],
        "q=message": ["Sandbags"],
        "q=sandbags": ["Sandbags"],
        "q=operator": ["Sandbags"],
        f"q={reference[:4]}-{reference[4:]}": ["Dike"],
        "mark=conflict": ["Dike"],
        "mark=void": ["Void"],
        "mark=flagged": ["Void"],
        "mark=radio": ["Heard"],
    }
    assert {query: about(admin_client.get(f"{FORMS}?{query}")) for query in wanted} == wanted


@pytest.mark.parametrize("query", ["id__lt=x", "incident__id__exact=x", "q=%00", "form=%00"])
def test_a_mangled_address_leads_back_to_the_list(admin_client, incident, other_incident, query):
    assert "Forms come here" in admin_client.get(f"{FORMS}?{query}", follow=True).text
