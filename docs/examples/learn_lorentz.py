"""Learns a Lorentz transformation from pairs of four-momenta, in PyTorch.

The parameters are a bivector, so every step of the optimiser stays on the group. It starts at zero,
the identity, where the gradients must be right. The loss is robust, since one pair in ten is
mismatched, and that would pull a least-squares fit away.
"""

import torch

from spinlift import Group

LORENTZ = Group("+---")


def main() -> tuple[float, float]:
    """Returns how far the learned bivector and that of least squares are from the true one."""
    torch.manual_seed(1)
    truth = torch.tensor([0.6, -0.2, 0.3, 0.1, -0.4, 0.25])
    momenta = torch.randn(500, 3)
    before = torch.cat([(1 + momenta.square().sum(1, keepdim=True)).sqrt(), momenta], 1)
    after = LORENTZ.apply(LORENTZ.exp(truth), before) + 0.01 * torch.randn(500, 4)
    after[:50] = after[50:100]

    bivector = torch.zeros(6, requires_grad=True)
    optimiser = torch.optim.Adam([bivector], lr=0.05)
    schedule = torch.optim.lr_scheduler.CosineAnnealingLR(optimiser, 200)
    for step in range(200):
        optimiser.zero_grad()
        moved = LORENTZ.apply(LORENTZ.exp(bivector), before)
        loss = (moved - after).norm(dim=1).mean()
        loss.backward()
        optimiser.step()
        schedule.step()
        if step % 50 == 0:
            print(f"step {step:3}: loss {loss.item():.4f}")

    squares = LORENTZ.log(LORENTZ.fit(before, after).element)
    learned, fitted = ((x - truth).abs().max().item() for x in (bivector, squares))
    print(f"the bivector is off by {learned:.4f}, and that of least squares by {fitted:.4f}")
    return learned, fitted


if __name__ == "__main__":
    main()
