"""pymacaroons narrows one of Jeton's access tokens. ThirdPartiesTest runs it."""
import json
import os
import unittest

import requests
from pymacaroons import Macaroon


def post(realm, route, client, **form):
    answer = requests.post(
        f"{os.environ['REALMS']}/{realm}/{route}", data=form, auth=(client, os.environ["SECRET"]), timeout=20
    )
    answer.raise_for_status()
    return answer.json()


class MacaroonTest(unittest.TestCase):
    def test_holder_narrows_a_token_offline(self):
        for realm in ("server", "signed", "encrypted"):
            with self.subTest(realm):
                token = post(realm, "access_token", "narrowing", grant_type="client_credentials", scope="read write")
                macaroon = Macaroon.deserialize(token["access_token"])

                macaroon.add_first_party_caveat(json.dumps({"scope": "read"}))
                self.assertEqual(post(realm, "introspect", "api", token=macaroon.serialize())["scope"], "read")

                macaroon.add_first_party_caveat("account = 1")
                self.assertEqual(post(realm, "introspect", "api", token=macaroon.serialize()), {"active": False})
