from icsweb.incidents.actions import start_new_epoch


def test_a_screen_that_followed_in_small_pages_equals_a_fresh_one(tablet, desk):
    screen, place = {}, {"cursor": 0}

    def follow():
        page = desk.pull(limit=2, **place)
        place.update(cursor=page["cursor"], epoch=page["epoch"])
        screen.update({each["id"]: each for each in page["forms"] + page["transmissions"]})
        return page["has_more"]

    for number in range(6):
        first = tablet.begin("213", {"message": f"Message {number}"})
        tablet.push(
            first, tablet.begin("214", {"name": "Crew"}), tablet.begin("210", {"comments": "x"})
        )
        desk.hear(f"213{{26~Heard {number}}} 213{{26~cut")
        follow()
        tablet.push(tablet.revise(first, {"reply": "Done"}))
    while follow():
        pass
    fresh = desk.pull()
    assert len(screen) == 6 * 7
    assert screen == {each["id"]: each for each in fresh["forms"] + fresh["transmissions"]}


def test_nothing_new_brings_nothing(tablet):
    tablet.push(tablet.begin("213", {"message": "Go"}))
    first = tablet.pull()
    again = tablet.pull(cursor=first["cursor"], epoch=first["epoch"])
    assert (again["forms"], again["is_from_start"], again["cursor"]) == ([], False, first["cursor"])


def test_a_cursor_of_another_epoch_or_from_the_future_starts_over(tablet):
    tablet.push(tablet.begin("213", {"message": "Go"}))
    first = tablet.pull()
    ahead = tablet.pull(cursor=first["cursor"] + 1, epoch=first["epoch"])
    start_new_epoch()
    restored = tablet.pull(cursor=first["cursor"], epoch=first["epoch"])
    for page in (ahead, restored):
        assert (page["is_from_start"], len(page["forms"])) == (True, 1)
    assert restored["epoch"] != first["epoch"]
